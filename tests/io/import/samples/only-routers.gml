graph [
  node [ id 0 label "Hill" type "Router" ]
  node [ id 1 label "Town" type "Router" ]
  node [ id 2 label "Port" type "Router" ]
  edge [ source 0 target 1 ]
  edge [ source 1 target 2 ]
]
