/* Makes AT-SPI report what is on the screen, where a version of GTK does not. */
#pragma once

void hf_probe_correct_accessibility(void);
