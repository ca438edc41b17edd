test(
  'fuzz-round',
  executable('test-fuzz', 'test-fuzz.c', 'targets.c', dependencies: support_dep),
  env: test_env,
  protocol: 'tap',
  timeout: 300,
  suite: 'unit',
)

# Only clang can link this; the script `run` sets up a build with coverage for it. It is declared
# for every compiler, so that clang-tidy knows its flags.
executable(
  'libfuzzer',
  'libfuzzer.c',
  'targets.c',
  link_args: '-fsanitize=fuzzer',
  dependencies: support_dep,
  build_by_default: false,
)
