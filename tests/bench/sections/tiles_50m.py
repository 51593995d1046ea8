"""50 million cells of a mirrored terrain under --memory 200M"""

from mirrored import measure_scaling


def run(bench):
    measure_scaling(bench, side=7072, megabytes=200)
