# In a folder of its own, since GIO loads every module in the folder that it is given.
probe = shared_module('probe', 'corrections.c', 'probe.c', dependencies: [gtk, adwaita])
