"""What the program needs of the machine: compiled kernels, a cache, processes and progress."""
