Creator "a test"
graph [
  directed 0
  # a comment
  edge [ source 0 target 1 id "e1" LinkLabel "10 Gbps" ]
  node [ id 0 label "A &quot;B&quot; [1]" Longitude 0 Latitude 10 ]
  node [ id 1 label "None" hyperedge 1 ]
  node [ id 2 label "None" Longitude 0 Latitude -10 ]
  node [ id 3 label K&ouml;ln Longitude 0 Latitude -10 ]
  edge [ source 1 target 0 ]
  edge [ source 2 target 2 ]
  edge [ source 0 target 2 ]
]
