graph [
  node [ id 0 lon 0 lat 0 ]
  node [ id 1 lon 0 lat 140 ]
  node [ id 2 lon 420 lat 140 ]
  edge [ source 0 target 1 ]
]
