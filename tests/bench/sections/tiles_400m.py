"""400 million cells of a mirrored terrain under --memory 1G (several minutes, and 3 GB of disk)"""

from mirrored import measure_scaling


def run(bench):
    measure_scaling(bench, side=20000, megabytes=1024)
