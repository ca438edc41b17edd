/* What a reader tells the user beside its result. */
#pragma once

#include <glib.h>

typedef enum {
  HF_NOTE_CHANGED, /* what the file says was altered or dropped: a warning */
  HF_NOTE_ASSUMED,
  HF_NOTE_LEFT_OUT, /* no model has a place for it */
} HfNoteType;

typedef struct {
  HfNoteType type;
  char *text; /* whole sentences */
} HfNote;

/* A GArray of HfNote. */
GArray *hf_notes_new(void);
void hf_notes_add(GArray *notes, HfNoteType type, const char *format, ...) G_GNUC_PRINTF(3, 4);
void hf_notes_add_all(GArray *notes, const GArray *others);
void hf_notes_add_texts(GArray *notes, HfNoteType type, const GPtrArray *texts);

/* Text from a file, cut short and on one line, for a message. */
typedef struct {
  char text[256];
} HfExcerpt;

HfExcerpt hf_excerpt(const char *text);
