module example {
  requires dev.nadir.core;
}
