/* WebP through libwebp, which needs the whole file in memory. */
#include <stdlib.h>
#include <string.h>
#include <webp/demux.h>

#include "common/bytes.h"
#include "libclient/image/animation.h"
#include "libclient/image/decoder.h"

enum {
	RIFF_AT_SIZE = 4, /* of what follows the RIFF header */
	RIFF_HEADER_SIZE = 8,
	FEATURES_SIZE = 30, /* the bytes that hold the width and height in any kind of WebP */
	MAX_FILE_MIB = 256,
	/* libwebp composes frames in up to 12 bytes a pixel; the largest GIF takes about as much.
	 */
	MAX_ANIMATED_MEGAPIXELS = 16,
	/* Browsers show a frame that asks for less for 100 ms. */
	SHORTEST_DELAY_MS = 11,
	DEFAULT_DELAY_MS = 100,
	FORMAT_LOSSY = 1, /* in WebPBitstreamFeatures */
	LUMA_BLACK = 16,
	LUMA_WHITE = 235,
};

struct webp {
	struct image_animation animation;
	struct buffer file;
	WebPDemuxer *chunks;
	int width, height;
	WebPAnimDecoder *frames; /* NULL in a still image */
	int elapsed_ms;		 /* when the current frame ends */
	bool must_rewind;
};

static WebPData get_data(const struct webp *webp)
{
	struct bytes file = buffer_bytes(&webp->file);

	return (WebPData){ file.data, file.size };
}

static int check_features(struct decoder *decoder, const uint8_t *start, size_t size)
{
	WebPBitstreamFeatures features;

	if (WebPGetFeatures(start, size, &features) != VP8_STATUS_OK)
		return 0; /* the whole file will tell what is wrong */
	if (features.has_animation &&
	    (int64_t)features.width * features.height > MAX_ANIMATED_MEGAPIXELS << 20)
		return error_set(decoder->error, EFBIG,
				 "the WebP animation is %d x %d, past the limit of %d megapixels; "
				 "scale it down first",
				 features.width, features.height, MAX_ANIMATED_MEGAPIXELS);
	return decoder_check_size(decoder, features.width, features.height);
}

/* Refuses a file that is past the limits by its first bytes, and otherwise reads all of it. */
static int read_file(struct webp *webp, struct decoder *decoder)
{
	struct input *input = &decoder->input;
	uint64_t size = (uint64_t)load_u32(input_data(input) + RIFF_AT_SIZE) + RIFF_HEADER_SIZE;

	if (size > (uint64_t)MAX_FILE_MIB << 20)
		return error_set(decoder->error, EFBIG,
				 "the WebP file is past the limit of %d MiB; scale it down first",
				 MAX_FILE_MIB);

	size_t available = input_fill(input, MIN(size, FEATURES_SIZE));

	if (check_features(decoder, input_data(input), available) < 0)
		return error_code(decoder->error);
	while (buffer_size(&webp->file) < size) {
		size_t count = MIN(size - buffer_size(&webp->file), INPUT_BUFFER_SIZE);
		uint8_t *room = buffer_reserve(&webp->file, count);

		if (!room)
			return error_no_memory(decoder->error);
		if (!input_read(input, room, count))
			return decoder_fail_short(decoder);
		webp->file.end += count;
	}
	return 0;
}

static struct orientation find_orientation(const WebPDemuxer *chunks)
{
	static const char jpeg_prefix[] = "Exif\0"; /* which some writers keep */
	WebPChunkIterator exif;

	if (!WebPDemuxGetChunk(chunks, "EXIF", 1, &exif))
		return (struct orientation){ 0 };

	WebPData tiff = exif.chunk;

	if (tiff.size >= sizeof(jpeg_prefix) &&
	    memcmp(tiff.bytes, jpeg_prefix, sizeof(jpeg_prefix)) == 0) {
		tiff.bytes += sizeof(jpeg_prefix);
		tiff.size -= sizeof(jpeg_prefix);
	}
	WebPDemuxReleaseChunkIterator(&exif);
	return exif_get_orientation(tiff.bytes, tiff.size);
}

/*
 * Has libwebp shrink the image if it is much larger than the result, or else crop it to what
 * shows. Returns where the decoded pixels lie among those that @scaler then expects.
 */
static struct box choose_output(const struct webp *webp, struct scaler *scaler,
				WebPDecoderOptions *options)
{
	struct box whole = scaler_choose_source_size(scaler);

	if (whole.width < webp->width || whole.height < webp->height) {
		options->use_scaling = true;
		options->scaled_width = whole.width;
		options->scaled_height = whole.height;
		return whole;
	}

	struct box shown = scaler_get_window(scaler);

	/* libwebp would move an odd corner. */
	options->use_cropping = true;
	options->crop_left = shown.x - shown.x % 2;
	options->crop_top = shown.y - shown.y % 2;
	options->crop_width = shown.width + shown.x % 2;
	options->crop_height = shown.height + shown.y % 2;
	return (struct box){ options->crop_left, options->crop_top, options->crop_width,
			     options->crop_height };
}

/*
 * When libwebp shrinks a lossy picture into RGBA, the colours of transparent pixels bleed into
 * their neighbours. Only into YUVA does it weigh them by their alpha.
 */
static WEBP_CSP_MODE choose_colorspace(WebPData file, const WebPDecoderOptions *options)
{
	WebPBitstreamFeatures features;

	if (!options->use_scaling ||
	    WebPGetFeatures(file.bytes, file.size, &features) != VP8_STATUS_OK)
		return MODE_RGBA;
	return features.format == FORMAT_LOSSY && features.has_alpha ? MODE_YUVA : MODE_RGBA;
}

static void add_rgba_rows(struct decoder *decoder, const WebPRGBABuffer *pixels, struct box place)
{
	for (int y = 0; y < place.height; y++) {
		memcpy(decoder->row + (size_t)place.x * PIXELS_RGB_ALPHA,
		       pixels->rgba + (size_t)y * pixels->stride,
		       (size_t)place.width * PIXELS_RGB_ALPHA);
		scaler_add_row(&decoder->scaler, place.y + y, decoder->row, PIXELS_RGB_ALPHA);
	}
}

static uint8_t luma_to_gray(uint8_t luma)
{
	int range = LUMA_WHITE - LUMA_BLACK;

	return (uint8_t)((MIN(MAX(luma - LUMA_BLACK, 0), range) * 255 + range / 2) / range);
}

static void add_yuva_rows(struct decoder *decoder, const WebPYUVABuffer *planes, struct box place)
{
	for (int y = 0; y < place.height; y++) {
		const uint8_t *luma = planes->y + (size_t)y * planes->y_stride;
		const uint8_t *alpha = planes->a + (size_t)y * planes->a_stride;
		uint8_t *pixel = decoder->row + (size_t)place.x * PIXELS_GRAY_ALPHA;

		for (int x = 0; x < place.width; x++) {
			*pixel++ = luma_to_gray(luma[x]);
			*pixel++ = alpha[x];
		}
		scaler_add_row(&decoder->scaler, place.y + y, decoder->row, PIXELS_GRAY_ALPHA);
	}
}

static int decode_still(const struct webp *webp, struct decoder *decoder)
{
	WebPData file = get_data(webp);
	WebPDecoderConfig config;

	if (!WebPInitDecoderConfig(&config))
		return decoder_refuse_variant(decoder, "libwebp has another version");

	struct box place = choose_output(webp, &decoder->scaler, &config.options);

	config.output.colorspace = choose_colorspace(file, &config.options);

	VP8StatusCode status = WebPDecode(file.bytes, file.size, &config);

	if (status == VP8_STATUS_OUT_OF_MEMORY)
		return error_no_memory(decoder->error);
	if (status != VP8_STATUS_OK)
		return decoder_fail(decoder, "its pixels cannot be decoded");
	if (config.output.colorspace == MODE_YUVA)
		add_yuva_rows(decoder, &config.output.u.YUVA, place);
	else
		add_rgba_rows(decoder, &config.output.u.RGBA, place);
	WebPFreeDecBuffer(&config.output);
	return 0;
}

static int next_frame(struct image_animation *animation, struct scaler *scaler, struct error *error)
{
	struct webp *webp = CONTAINER_OF(animation, struct webp, animation);
	bool rewinds = webp->must_rewind || !WebPAnimDecoderHasMoreFrames(webp->frames);
	uint8_t *canvas;
	int end_ms;

	if (rewinds) {
		WebPAnimDecoderReset(webp->frames);
		webp->elapsed_ms = 0;
	}
	/* After a failure, the next call starts again. */
	webp->must_rewind = !WebPAnimDecoderGetNext(webp->frames, &canvas, &end_ms);
	if (webp->must_rewind)
		return report_damage(error, "WebP", "a frame cannot be decoded");

	/* Unsigned, because libwebp's sum wraps after 24 days. */
	int delay = (int)((unsigned int)end_ms - (unsigned int)webp->elapsed_ms);

	webp->elapsed_ms = end_ms;
	animation->delay = delay < SHORTEST_DELAY_MS ? DEFAULT_DELAY_MS : delay;
	for (int y = 0; y < webp->height; y++)
		scaler_add_row(scaler, y, canvas + (size_t)y * webp->width * PIXELS_RGB_ALPHA,
			       PIXELS_RGB_ALPHA);
	return !rewinds;
}

static int start_animation(struct webp *webp, struct decoder *decoder)
{
	WebPData file = get_data(webp);

	webp->frames = WebPAnimDecoderNew(&file, NULL);
	if (!webp->frames)
		return decoder_fail(decoder, "its frames cannot be read");
	webp->animation.plays = (int)WebPDemuxGetI(webp->chunks, WEBP_FF_LOOP_COUNT);
	webp->must_rewind = true;
	return next_frame(&webp->animation, &decoder->scaler, decoder->error);
}

static int decode_first_frame(struct webp *webp, struct decoder *decoder)
{
	WebPData file = get_data(webp);

	webp->chunks = WebPDemux(&file);
	if (!webp->chunks)
		return decoder_fail(decoder, "its chunks make no picture");
	webp->width = (int)WebPDemuxGetI(webp->chunks, WEBP_FF_CANVAS_WIDTH);
	webp->height = (int)WebPDemuxGetI(webp->chunks, WEBP_FF_CANVAS_HEIGHT);
	decoder->orientation = find_orientation(webp->chunks);
	if (decoder_start(decoder, webp->width, webp->height) < 0)
		return error_code(decoder->error);
	if (WebPDemuxGetI(webp->chunks, WEBP_FF_FORMAT_FLAGS) & ANIMATION_FLAG)
		return start_animation(webp, decoder);
	return decode_still(webp, decoder);
}

static void webp_free(struct image_animation *animation)
{
	struct webp *webp = CONTAINER_OF(animation, struct webp, animation);

	WebPAnimDecoderDelete(webp->frames);
	WebPDemuxDelete(webp->chunks);
	buffer_release(&webp->file);
	free(webp);
}

int decode_webp(struct decoder *decoder)
{
	struct webp *webp = calloc(1, sizeof(*webp));

	if (!webp)
		return error_no_memory(decoder->error);
	webp->animation = (struct image_animation){ .next_frame = next_frame, .free = webp_free };

	int result = read_file(webp, decoder);

	if (result == 0)
		result = decode_first_frame(webp, decoder);
	if (result == 0 && WebPDemuxGetI(webp->chunks, WEBP_FF_FRAME_COUNT) > 1)
		decoder->animation = &webp->animation;
	else
		webp_free(&webp->animation);
	return result;
}
