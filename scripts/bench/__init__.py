"""The benchmarks. `make help` lists the targets that run them."""
