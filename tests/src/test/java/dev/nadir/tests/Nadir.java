package dev.nadir.tests;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.nadir.cli.Main;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;

/** One run of the command in this JVM. */
public record Nadir(int exit, String out, String err) {
  private static final ObjectMapper MAPPER = new ObjectMapper();

  /** Runs the command; each argument is turned into a string. */
  public static Nadir run(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] args = Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new);
    int exit = Main.run(new PrintWriter(out), new PrintWriter(err), args);
    return new Nadir(exit, out.toString(), err.toString());
  }

  /** Parses standard output. */
  public JsonNode json() {
    try {
      return MAPPER.readValue(out, JsonNode.class);
    } catch (JsonProcessingException e) {
      throw new AssertionError("no JSON: " + this, e);
    }
  }
}
