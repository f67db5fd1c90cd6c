from gridward.app.studies.substation.layout.work import substation_schemes  # noqa: F401
