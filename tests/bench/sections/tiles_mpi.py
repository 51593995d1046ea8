"""What a second MPI rank gains, on a mirrored terrain of 9 million cells"""

from harness import ROOT
from mirrored import mirrored


def run(bench):
    dem = mirrored(bench, 3073)
    program = bench.built("src/mpi/tinsmith-mpi")

    def meshing_seconds(ranks):
        return bench.run(ROOT / "scripts" / "local_mpirun.sh", "-n", ranks, program, "build", dem,
                         "tin.ply", "--overwrite", "--json", "--max-error", 20, "--tile", 256,
                         "--threads", 1).json["seconds"]["select"]

    one, two = bench.fastest(lambda: meshing_seconds(1), lambda: meshing_seconds(2), repeats=2)
    bench.row("Meshing on one single-threaded rank", one, "s", peer=("two", two), at_least=1.7)
