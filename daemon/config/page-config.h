/* How one page gives way to the next. */
#pragma once

enum page_effect {
	PAGE_CUT,
	PAGE_SLIDE,
	PAGE_FADE,
};

struct page_transition {
	enum page_effect effect;
	int milliseconds;
};
