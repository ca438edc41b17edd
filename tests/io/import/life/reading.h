/* Reading failure records as the command line does. */
#pragma once

#include "io/import/life/records.h"
#include "io/import/notes.h"

/* Of `told`, the members that are no columns count. */
HfRecords *hf_test_read_records(const char *text, HfRecordNames names, HfRecordReading told,
                                GError **error);
/* The texts of the notes of one type, a line for each. */
char *hf_test_notes(const HfRecords *records, HfNoteType type);
