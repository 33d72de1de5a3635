#include "fonts/fit/accents.h"

#include <uchar.h>

#include "common/util.h"

enum {
	FIRST_MARK = 0x300,
};

/* Each letter is followed by itself with the mark. */
static const struct {
	uint32_t mark;
	const char16_t *pairs;
} accents[] = {
#ifdef HAVE_UTF8PROC
	{ 0x300, u"AÀEÈIÌOÒUÙaàeèiìoòuù" },
	{ 0x301, u"AÁEÉIÍOÓUÚYÝaáeéiíoóuúyýCĆcćNŃnńRŔrŕSŚsśZŹzź" },
	{ 0x302, u"AÂEÊIÎOÔUÛaâeêiîoôuû" },
	{ 0x303, u"AÃNÑOÕaãnñoõ" },
	{ 0x304, u"AĀaāEĒeēIĪiīOŌoōUŪuū" },
	{ 0x306, u"AĂaăGĞgğУЎИЙийуў" },
	{ 0x307, u"EĖeėIİZŻzż" },
	{ 0x308, u"AÄEËIÏOÖUÜaäeëiïoöuüyÿYŸЕЁІЇеёії" },
	{ 0x30A, u"AÅaåUŮuů" },
	{ 0x30B, u"OŐoőUŰuű" },
	{ 0x30C, u"CČcčDĎdďEĚeěLĽlľNŇnňRŘrřSŠsšTŤtťZŽzž" },
	{ 0x326, u"SȘsșTȚtț" },
	{ 0x327, u"CÇcçSŞsşTŢtţ" },
	{ 0x328, u"AĄaąEĘeęIĮiįUŲuų" },
#else
	{ 0, u"" }, /* the daemon joins none */
#endif
};

uint32_t accent_compose(uint32_t letter, uint32_t mark)
{
	if (mark < FIRST_MARK)
		return 0;
	for (size_t i = 0; i < ARRAY_SIZE(accents); i++) {
		if (accents[i].mark != mark)
			continue;
		for (const char16_t *pair = accents[i].pairs; *pair; pair += 2)
			if (pair[0] == letter)
				return pair[1];
	}
	return 0;
}

uint32_t accent_remove(uint32_t character)
{
	for (size_t i = 0; i < ARRAY_SIZE(accents); i++)
		for (const char16_t *pair = accents[i].pairs; *pair; pair += 2)
			if (pair[1] == character)
				return pair[0];
	return character;
}
