slow_disk = shared_module('slow-disk', 'slow-disk.c', dependencies: dependency('dl'))
subdir('probe')
