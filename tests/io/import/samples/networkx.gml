graph [
  node [ id 0 pos 0.0 pos 10.0 ]
  node [ id 1 pos 200.0 pos 20.0 pos 7.0 ]
  edge [ source 0 target 1 ]
]
