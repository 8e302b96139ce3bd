module example {
  requires dev.nadir.io;
}
