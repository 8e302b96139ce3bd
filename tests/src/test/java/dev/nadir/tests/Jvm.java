package dev.nadir.tests;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The JVMs that the packaged jars are tried on. */
enum Jvm {
  CURRENT,
  JAVA_25;

  /** Returns the executable, or skips the test. */
  String java() {
    String home = this == CURRENT ? System.getProperty("java.home") : System.getenv("JAVA25_HOME");
    if (home == null) {
      Environment.unavailable("set JAVA25_HOME to test on Java 25");
    }
    return Path.of(home, "bin", "java").toString();
  }

  Fork run(List<String> flags, Object... arguments) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(java()));
    command.addAll(flags);
    for (Object argument : arguments) {
      command.add(argument.toString());
    }
    return Fork.run(Map.of(), command);
  }
}
