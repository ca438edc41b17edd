graph [
  node [ id 0 lon 0 lat 0 ]
  node [ id 1 lon 1 lat 0 ]
  node [ id 2 lon -999 lat -999 ]
  edge [ source 0 target 1 ]
]
