core_sources += files(
  'edge-list.c',
  'geography.c',
  'gml.c',
  'graphml.c',
  'hostlist.c',
  'node-link.c',
  'python-dict.c',
  'slurm-topology.c',
  'slurm-yaml.c',
  'slurm.c',
  'sndlib.c',
)
