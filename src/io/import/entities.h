/* HTML's character references, which DOT and GML use in their strings. */
#pragma once

/* Replaces references such as &amp; and &#228; in place. Any that does not stand for exactly one
 * character stays as it is. */
void hf_decode_entities(char *text);
