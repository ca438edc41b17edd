- topology: pod
  torus3d:
    toruses:
      - name: t
        dims: {x: 3, y: 2, z: 1}
        regions:
          - anchor: {x: 0, y: 0, z: 0}
            dims: {x: 3, y: 1, z: 1}
            nodes: a[1-3]
          - anchor: {x: 1, y: 1, z: 0}
            dims: {x: 2, y: 1, z: 1}
            nodes: b[2-3]
