/** Reads data files into features, names and a target. */
@org.jspecify.annotations.NullMarked
module dev.nadir.io {
  requires transitive dev.nadir.core;
  requires ch.randelshofer.fastdoubleparser;
  requires com.fasterxml.jackson.core;
  requires de.siegmar.fastcsv;

  exports dev.nadir.io;
}
