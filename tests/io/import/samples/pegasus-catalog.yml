pegasus: "5.0"
sites:
  - name: local
