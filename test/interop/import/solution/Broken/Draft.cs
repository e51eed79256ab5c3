#error This project uses protobuf-net, and cannot be built.
