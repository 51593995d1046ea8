support_sources = files()
