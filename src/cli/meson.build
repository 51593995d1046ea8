cli_sources = files()
cli_dependencies = [tinsmith_dependency]
