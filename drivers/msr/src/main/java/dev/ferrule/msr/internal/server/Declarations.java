package dev.ferrule.msr.internal.server;

import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.TypeCheck;
import dev.ferrule.msr.MsrParameter;
import dev.ferrule.msr.MsrTask;
import dev.ferrule.msr.internal.Layout;
import dev.ferrule.msr.internal.Layouts;
import dev.ferrule.text.internal.Texts;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A process as its program or its device file declares it. */
public final class Declarations {
  private static final double MIN_RATE = 0.001;
  private static final double MAX_RATE = 10_000_000;
  private static final int MAX_TASKS = 256;
  private static final int MAX_NAME_LENGTH = 1024;

  final List<Task> tasks = new ArrayList<>();
  final List<Parameter> parameters = new ArrayList<>();
  final Set<String> eventNames = new HashSet<>();
  final Map<String, String> passwords = new HashMap<>();
  String application = "Ferrule";
  String version = "";
  boolean atomized;
  boolean loginRequired;
  @Nullable Path stateFile;

  private final Set<String> names = new HashSet<>();
  private boolean started;

  public void application(String name, String release) {
    requireOpen();
    application = name;
    version = release;
  }

  public MsrTask task(double rate) {
    requireOpen();
    if (!(rate >= MIN_RATE && rate <= MAX_RATE)) {
      throw new UsageException("Give a task from 0.001 to 10000000 cycles a second.");
    } else if (tasks.size() == MAX_TASKS) {
      throw new UsageException("A process may have " + MAX_TASKS + " tasks. Merge some.");
    }
    Task task = new Task(this, tasks.size(), rate);
    tasks.add(task);
    return task;
  }

  public MsrParameter parameter(String name, Type type, Value initial) {
    Layout layout = Layouts.of(type);
    Value value = TypeCheck.conform(initial, type);
    Parameter parameter = new Parameter(claim(name), layout, value);
    parameters.add(parameter);
    return parameter;
  }

  public void atomize() {
    requireOpen();
    atomized = true;
  }

  public void stateFile(Path file) {
    requireOpen();
    stateFile = file;
  }

  public void user(String name, String password) {
    requireOpen();
    if (!name.matches("[^\\s\\p{Cntrl}]+") || password.isEmpty()) {
      throw new UsageException("Give a user a name without spaces, and a password.");
    }
    passwords.put(name, password);
  }

  public void requireLogin() {
    requireOpen();
    loginRequired = true;
  }

  /** Checks a new variable's name, and returns it. */
  String claim(String name) {
    requirePath(name);
    if (!names.add(name)) {
      throw new UsageException(Texts.quote(name) + " is declared twice. Rename one.");
    }
    return name;
  }

  void requirePath(String name) {
    requireOpen();
    if (name.length() > MAX_NAME_LENGTH
        || !name.startsWith("/")
        || name.endsWith("/")
        || name.contains("//")
        || name.chars().anyMatch(Character::isISOControl)) {
      throw new UsageException(
          Texts.quote(name)
              + " is not a path. Write it like /axis/speed, in up to "
              + MAX_NAME_LENGTH
              + " characters.");
    }
  }

  void requireOpen() {
    if (started) {
      throw new UsageException("The server has started. Declare everything before that.");
    }
  }

  void started() {
    started = true;
  }
}
