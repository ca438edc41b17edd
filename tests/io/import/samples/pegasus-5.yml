pegasus: "5.0"
name: two
jobs:
  - {type: job, id: a, name: cut}
  - {type: job, id: b, name: join}
jobDependencies:
  - {id: a, children: [b]}
