/* The texts of a drawn figure, and where they lie. */
#pragma once

#include "figure/figure.h"

typedef struct {
  char *text;
  double left, top, right, bottom;
} Word;

/* An empty GArray of Word. */
GArray *words_new(void);
/* Each text that the figure paints, with the box of its ink. */
GArray *words_painted(const HfFigure *figure, HfSize size, const HfStyle *style);
const Word *words_find(const GArray *words, const char *text);
/* Fails the test if a text leaves the page or overlaps another. */
void words_assert_clear(const GArray *words, HfSize page, const char *what);
/* The words of a figure as it is exported, after that check. */
GArray *words_painted_clearly(const HfFigure *figure);
