#error This project has no contracts, and must not be built.
