#!/bin/bash
# A sweep with one rank a core. Build it first, on a node of the kind that will run it:
#   cmake --preset programs -DFINWAKE_MPI=ON && cmake --build --preset programs --target sweep_mpi
# Then, from the checkout: sbatch examples/sweep.slurm
# After a time limit or a pre-emption, the same job carries on from out/sweep.csv.
#SBATCH --job-name=finwake-sweep
#SBATCH --ntasks=12
#SBATCH --cpus-per-task=1
#SBATCH --time=01:00:00
#SBATCH --requeue
#SBATCH --open-mode=append

srun --kill-on-bad-exit=1 build/programs/bin/sweep_mpi
