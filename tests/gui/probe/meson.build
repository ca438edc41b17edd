# In a folder of its own, since GIO loads every module in the folder that it is given.
probe = shared_module('probe', 'probe.c', dependencies: gtk)
