package dev.ferrule.thingset.internal;

import dev.ferrule.core.UsageException;
import dev.ferrule.text.internal.Texts;
import dev.ferrule.thingset.internal.frames.V02Function;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Paths, and what ThingSet's naming conventions say about an object. */
public final class Names {
  /** The parent of the nodes behind a gateway. */
  public static final String GATEWAY = "/";

  /** The name of the function that logs in, from v0.5 on. */
  public static final String LOGIN = "xAuth";

  /** The overlay that switches reports. A client asks for reports by reading it. */
  public static final String REPORTING = "_Reporting";

  public static final int MAX_DEPTH = 16;

  private static final String SEGMENT = "[!-~&&[^/*\"]]{1,128}";
  private static final Pattern NAME = Pattern.compile(SEGMENT);
  private static final Pattern PATH =
      Pattern.compile("/?(%1$s(/%1$s){0,%2$s})?".formatted(SEGMENT, MAX_DEPTH));

  private Names() {}

  public static boolean isName(String name) {
    return NAME.matcher(name).matches();
  }

  public static boolean isPath(String path) {
    return PATH.matcher(path).matches();
  }

  /** Refuses what could not stand in a line of text as one path. */
  public static String requirePath(String path) {
    if (!isPath(path)) {
      throw new UsageException(
          Texts.quote(path) + " is no path. Write it like Bat/rVoltage_V or output/Bat_V.");
    }
    return path;
  }

  public static String parent(String path) {
    int slash = path.lastIndexOf('/');
    return slash == 0 ? GATEWAY : path.substring(0, Math.max(0, slash));
  }

  public static String leaf(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  public static String join(String parent, String name) {
    return parent.isEmpty() || parent.equals(GATEWAY) ? parent + name : parent + "/" + name;
  }

  /** The node that an absolute path starts with; empty for the gateway itself. */
  public static String node(String absolutePath) {
    return absolutePath.split("/", -1)[1];
  }

  /** The v0.2 function that a path starts with, as {@code output/Bat_V} does. */
  public static Optional<V02Function> v02Function(String path) {
    return V02Function.named(path.split("/", 2)[0]);
  }

  public static boolean isSubset(String path) {
    return hasPrefix(path, "aem") && v02Function(path).isEmpty();
  }

  public static boolean isOverlay(String path) {
    return path.startsWith("_") || path.contains("/_") || path.startsWith(".");
  }

  public static boolean isReadOnly(String path) {
    return v02Function(path)
        .map(function -> function == V02Function.INFO || function == V02Function.OUTPUT)
        .orElseGet(() -> hasPrefix(path, "cro"));
  }

  /** Whether the item keeps its value when the power goes. */
  public static boolean isStored(String path) {
    return v02Function(path)
        .map(Set.of(V02Function.CONF, V02Function.REC, V02Function.CAL)::contains)
        .orElseGet(() -> hasPrefix(path, "sp"));
  }

  /**
   * Whether its first letter is a prefix by ThingSet's convention, as in rVoltage_V and t_s but not
   * in rate.
   */
  public static boolean hasConventionalPrefix(String path) {
    return leaf(path).matches("[a-z][^a-z].*");
  }

  /** Whether the path's last name starts with one of the letters. */
  public static boolean hasPrefix(String path, String letters) {
    String name = leaf(path);
    return !name.isEmpty() && letters.indexOf(name.charAt(0)) >= 0;
  }

  /** What follows the first underscore: {@code rFlow_m3_h} is in m3/h. */
  public static String unit(String path) {
    String[] parts = leaf(path).split("_", 2);
    return parts.length < 2
        ? ""
        : parts[1].replace("deg", "°").replace("pct", "%").replace('_', '/');
  }
}
