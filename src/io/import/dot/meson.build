core_sources += files(
  'dot-attributes.c',
  'dot-lexer.c',
  'dot.c',
)
