foreach topic : ['analysis', 'document', 'worker']
  name = 'app-test-' + topic
  program = executable(name, 'test-' + topic + '.c', dependencies: [support_dep, document_dep])
  test(name, program, env: test_env, protocol: 'tap', timeout: 300, suite: ['unit', 'threads'])
  threaded_tests += program
endforeach

foreach topic : ['columns-view', 'late-click', 'listeners', 'pages']
  name = 'app-test-' + topic
  program = executable(
    name,
    'test-' + topic + '.c',
    'windows.c',
    dependencies: [support_dep, views_dep],
  )
  test(
    name,
    python,
    args: [files('../gui/desktop.py'), program],
    env: test_env,
    depends: compiled_schema,
    timeout: 600,
    suite: topic == 'listeners' ? ['gui', 'smoke'] : 'gui',
  )
endforeach
