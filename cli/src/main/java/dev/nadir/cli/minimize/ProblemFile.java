package dev.nadir.cli.minimize;

import dev.nadir.cli.data.FlagWording;
import dev.nadir.cli.shell.Assignments;
import dev.nadir.formula.Formula;
import dev.nadir.formula.FormulaException;
import dev.nadir.formula.Relation;
import dev.nadir.io.DataException;
import dev.nadir.io.internal.Input;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a problem from the lines {@code minimize}, {@code subject to} and {@code start}. */
final class ProblemFile {
  static final int MAX_CHARACTERS = 20_000_000;

  private static final int BUFFER_SIZE = 1 << 16;
  private static final Pattern KEYWORD =
      Pattern.compile(
          "(?:(?<min>minimi[sz]e)|(?<max>maximi[sz]e)|(?<start>start)|subject\\h++to)\\b(?:\\h*+:)?",
          Pattern.CASE_INSENSITIVE);

  private final Input input;
  private final boolean mustMaximize;
  private final List<Relation> relations = new ArrayList<>();
  private final Map<String, Double> start = new LinkedHashMap<>();
  private final Map<String, Span> startedAt = new LinkedHashMap<>();
  private final Map<String, Span> firstUsedIn = new HashMap<>();
  private @Nullable Formula objective;
  private int objectiveLine;
  private boolean maximize;

  private ProblemFile(Input input, boolean mustMaximize) {
    this.input = input;
    this.mustMaximize = mustMaximize;
  }

  /** Returns the file's problem, completed by the flags of the same names. */
  static Statement read(Path file, boolean maximize, List<String> subjectTo, List<String> start) {
    return Input.read(
        file,
        input -> {
          ProblemFile reader = new ProblemFile(input, maximize);
          Statement statement = reader.statement().withFlags(subjectTo, start);
          reader.checkNames(statement);
          return statement;
        });
  }

  private Statement statement() throws IOException {
    Iterator<String> lines = text().lines().iterator();
    for (int number = 1; lines.hasNext(); number++) {
      Span line = new Span(lines.next(), number, 1).withoutComment().stripped();
      if (!line.text().isEmpty()) {
        readLine(line);
      }
    }
    if (objective == null) {
      throw input.error(
          "there is no objective; add a line 'minimize FORMULA' or 'maximize FORMULA'");
    }
    return new Statement(objective, maximize, relations, start, FlagWording.notes(input));
  }

  /** Reads by blocks, so that the limit also holds for a file with no line ends. */
  private String text() throws IOException {
    Reader reader = input.text();
    StringBuilder text = new StringBuilder();
    char[] block = new char[BUFFER_SIZE];
    for (int count = reader.read(block); count >= 0; count = reader.read(block)) {
      if (text.length() + count > MAX_CHARACTERS) {
        throw input.error("a problem file may have at most " + MAX_CHARACTERS + " characters");
      }
      text.append(block, 0, count);
    }
    return text.toString();
  }

  private void readLine(Span line) {
    Matcher keyword = KEYWORD.matcher(line.text());
    if (!keyword.lookingAt()) {
      throw error(
          line,
          "a line must begin with minimize, maximize, subject to, start or #, but this is "
              + Input.quote(line.text()));
    }
    Span rest = line.from(keyword.end()).stripped();
    if (keyword.group("min") != null || keyword.group("max") != null) {
      maximize = keyword.group("max") != null;
      readObjective(line, rest);
    } else if (keyword.group("start") != null) {
      rest.items().forEach(this::readStart);
    } else {
      // Parsed together, each relation would carry the names of all before it on the line.
      rest.items().forEach(this::readRelations);
    }
  }

  private void readObjective(Span line, Span formula) {
    if (objective != null) {
      throw error(line, "a problem has one objective, and line " + objectiveLine + " gives it");
    }
    if (mustMaximize && !maximize) {
      throw error(line, "this says minimize; write maximize here, or drop --maximize");
    }
    objective = parse(formula, Formula::parse);
    objectiveLine = line.line();
    objective.names().forEach(name -> firstUsedIn.putIfAbsent(name, formula));
  }

  private void readRelations(Span chain) {
    for (Relation relation : parse(chain, Relation::parse)) {
      relations.add(relation);
      relation.names().forEach(name -> firstUsedIn.putIfAbsent(name, chain));
    }
  }

  private void readStart(Span assignment) {
    int equals = assignment.text().lastIndexOf('=');
    if (equals <= 0) {
      throw error(
          assignment, "start takes NAME=VALUE, NAME=VALUE, not " + Input.quote(assignment.text()));
    }
    String name = assignment.part(0, equals).stripped().text();
    if (name.length() > 2 && name.startsWith("`") && name.endsWith("`")) {
      name = name.substring(1, name.length() - 1);
    } else if (name.contains("=")) {
      throw error(assignment, "put commas between the values in " + Input.quote(assignment.text()));
    }
    Span number = assignment.from(equals + 1).stripped();
    // Formulas take the typographic minus sign, so their starts do.
    double value = Assignments.numberOrNaN(number.text().replace('\u2212', '-'));
    if (Double.isNaN(value)) {
      throw error(
          number,
          Input.quote(name) + " must be a finite number, but is " + Input.quote(number.text()));
    }
    Span earlier = startedAt.putIfAbsent(name, assignment);
    if (earlier != null) {
      throw error(
          assignment, Input.quote(name) + " already has a start, on line " + earlier.line());
    }
    start.put(name, value);
  }

  private void checkNames(Statement statement) {
    List<String> missing = statement.unstarted();
    if (!missing.isEmpty()) {
      String problem =
          "there is no start for "
              + Statement.listed(missing)
              + "; add the line 'start "
              + Statement.zeros(missing)
              + "'";
      Span use = firstUsedIn.get(missing.get(0));
      throw use == null ? input.error(problem) : error(use.fromName(missing.get(0)), problem);
    }
    Set<String> used = statement.used();
    startedAt.forEach(
        (name, assignment) -> {
          if (!used.contains(name)) {
            throw error(assignment, Input.quote(name) + " has a start, but is in no formula");
          }
        });
    statement.requireUsed(statement.start().keySet());
  }

  private <T> T parse(Span span, Function<String, T> parser) {
    try {
      return parser.apply(span.text());
    } catch (FormulaException e) {
      // The column replaces the message's own place, which counts from the formula's beginning.
      String problem = String.valueOf(e.getMessage()).replaceFirst("^at character \\d+: ", "");
      throw error(span.from(e.position()), problem);
    }
  }

  private DataException error(Span place, String message) {
    return input.error(place.line(), place.column(), message);
  }
}
