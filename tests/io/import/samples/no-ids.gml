graph [ node [ id 1 ] node [ ] node [ ] ]
