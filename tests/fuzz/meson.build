test(
  'fuzz-round',
  executable('test-fuzz', 'test-fuzz.c', 'targets.c', dependencies: support_dep),
  env: test_env,
  protocol: 'tap',
  timeout: 300,
  suite: 'unit',
)

# The script `run` sets up a build with coverage for this.
if cc.get_id() == 'clang'
  executable(
    'libfuzzer',
    'libfuzzer.c',
    'targets.c',
    link_args: '-fsanitize=fuzzer',
    dependencies: support_dep,
    build_by_default: false,
  )
endif
