---
- topology: racks
  block:
    block_sizes: [2]
    blocks:
      - block: b1
        nodes: &first n[1-2]
- topology: fabric
  cluster_default: true
  tree:
    switches:
      - {switch: core, children: [left, right]}
      - switch: left
        nodes: *first
      - <<: {switch: other, nodes: n3}
        switch: right
- topology: none
  flat: true
