graph [
 node [ id 0 label "a \"b\" c" ]
 node [ id 1 label "C:\"
 ]
]
