packages:
  - packages/*

# The root is the published package and npm refuses `workspace:` there, so `api/` and the
# tests at the root reach the private packages through these links instead.
publicHoistPattern:
  - "@weir/*"
