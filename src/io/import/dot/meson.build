core_sources += files(
  'dot-attributes.c',
  'dot-dialects.c',
  'dot-lexer.c',
  'dot.c',
)
