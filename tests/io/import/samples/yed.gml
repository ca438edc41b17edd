graph [
 node [ id 1 graphics [ x 10.5 y 20 w 30 ] LabelGraphics [ text "K&ouml;ln" x 7 ] gid 3 ]
 node [ id 02 ]
 node [ id 3 isGroup 1 ]
 edge [ source 1 target 2 graphics [ Line [ point [ x 1 y 1 ] ] ] ]
]
