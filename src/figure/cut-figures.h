/* What the tables of cut sets share with the command line. */
#pragma once

/* "4.2%", with as many digits as it takes not to round up to 100%. */
char *hf_cut_share_text(double share);
