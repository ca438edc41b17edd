pegasus: "5.0"
jobs:
  - {type: job, id: a, name: cut}
jobDependencies:
  - {id: a, children: [z]}
