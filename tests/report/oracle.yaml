interface:
  name: Oracle
  indications: [tick]
