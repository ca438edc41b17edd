/* The most that an import takes. help/C/limits.page states these. */
#pragma once

#define HF_IMPORT_MAX_VERTICES 500000U   /* tasks, or nodes */
#define HF_IMPORT_MAX_EDGES 3000000U     /* dependencies, or links */
#define HF_IMPORT_MAX_MEMBERS 3000000U   /* of all risks */
#define HF_IMPORT_MAX_RISK_ATTRIBUTES 4U /* that risks are made of at once */
#define HF_IMPORT_MAX_COPIES 100U        /* of one task */
#define HF_IMPORT_MAX_PLACED 2000000U    /* copies of all tasks */
#define HF_IMPORT_MAX_DEPTH 100U         /* of brackets and subgraphs */
#define HF_IMPORT_MAX_NAME 1000U         /* bytes in an id */
#define HF_IMPORT_MAX_LABEL 65536U       /* bytes in a label */
#define HF_IMPORT_MAX_JSON_VALUES 20000000U
#define HF_IMPORT_MAX_CELLS 50000000U
#define HF_IMPORT_MAX_COLUMNS 20000U
#define HF_IMPORT_MAX_UNPACKED_MIB 256U /* of the parts of a workbook that are read */
#define HF_IMPORT_MAX_PARTS 5000U       /* files in a workbook's archive */
#define HF_IMPORT_MAX_SHEETS 500U
