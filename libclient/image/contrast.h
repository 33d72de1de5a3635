#pragma once

#include <stddef.h>
#include <stdint.h>

/* oled_image_stretch_contrast(), on @count pixels. @alpha may be NULL. */
void contrast_stretch(uint8_t *gray, const uint8_t *alpha, size_t count);
