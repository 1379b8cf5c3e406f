repo:
  namespace: gridmend
  api: v2.0
