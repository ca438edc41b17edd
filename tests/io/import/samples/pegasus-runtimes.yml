x-pegasus: {apiLang: python}
pegasus: 5.0.4
name: runtimes
transformationCatalog:
  transformations:
    - {name: cut, namespace: lab, version: "1.0", profiles: {pegasus: {runtime: 40}}}
    - name: sum
      sites:
        - {name: local, metadata: {time: "7"}}
jobs:
  - type: job
    id: ID1
    namespace: lab
    name: cut
    uses:
      - {lfn: raw, type: input}
      - {lfn: left, type: output}
      - {lfn: log, type: output}
  - type: job
    id: ID2
    namespace: lab
    name: cut
    profiles:
      pegasus: {runtime: "2.5"}
    uses:
      - {lfn: right, type: output}
      - {lfn: log, type: output}
  - type: job
    id: ID3
    name: sum
    uses:
      - {lfn: left, type: input}
      - {lfn: right, type: input}
  - type: pegasusWorkflow
    id: ID4
    file: inner.yml
    metadata: {runtime: 9}
    uses:
      - {lfn: log, type: input}
jobDependencies:
  - id: ID1
    children: [ID3]
