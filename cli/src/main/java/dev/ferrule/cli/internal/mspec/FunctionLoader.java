package dev.ferrule.cli.internal.mspec;

import dev.ferrule.core.UsageException;
import dev.ferrule.text.InvalidFileException;
import dev.ferrule.text.SourceFile;
import dev.ferrule.text.internal.Problems;
import dev.ferrule.text.internal.Texts;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.OutputStream;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;

/**
 * Loads the class that {@code --functions} names, compiling it in memory if it is a source file.
 */
final class FunctionLoader extends URLClassLoader {
  private final Map<String, ByteArrayOutputStream> compiled = new LinkedHashMap<>();

  private FunctionLoader(URL[] classpath) {
    super(classpath, FunctionLoader.class.getClassLoader());
  }

  static boolean isSource(String functions) {
    return functions.endsWith(".java");
  }

  static Class<?> load(String functions, String classpath) {
    try {
      List<URL> urls = new ArrayList<>();
      for (String entry : classpath.split(File.pathSeparator, -1)) {
        if (!entry.isEmpty()) {
          urls.add(Path.of(entry).toUri().toURL());
        }
      }
      FunctionLoader loader = new FunctionLoader(urls.toArray(URL[]::new));
      Class<?> owner =
          loader.loadClass(
              isSource(functions) ? loader.compile(Path.of(functions), classpath) : functions);
      // A class that needs one that is missing should fail now, not at some frame.
      var unused = owner.getDeclaredMethods();
      return owner;
    } catch (ClassNotFoundException | LinkageError | MalformedURLException e) {
      throw new UsageException(
          "Cannot load "
              + Texts.quote(functions)
              + " ("
              + e
              + "). Give a .java file, or a class's full name with --classpath.");
    }
  }

  /** Gives the name of the class that the file is named after, or else of its first. */
  private String compile(Path path, String classpath) {
    SourceFile source = SourceFile.read(path);
    JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
    if (javac == null) {
      throw new UsageException(
          "Compiling " + path + " needs a JDK. Use one, or give a class with --classpath.");
    }
    DiagnosticCollector<JavaFileObject> diagnostics = new DiagnosticCollector<>();
    String fullClasspath =
        System.getProperty("java.class.path")
            + (classpath.isEmpty() ? "" : File.pathSeparator + classpath);
    List<String> options = List.of("-proc:none", "-implicit:none", "-cp", fullClasspath);
    JavaFileManager files =
        inMemory(javac.getStandardFileManager(null, null, StandardCharsets.UTF_8));
    javac.getTask(null, files, diagnostics, options, null, List.of(unit(path, source))).call();
    Problems problems = new Problems();
    diagnostics.getDiagnostics().stream()
        .filter(d -> d.getKind() == Diagnostic.Kind.ERROR)
        .forEach(d -> problems.error(source.at((int) d.getPosition()), d.getMessage(Locale.ROOT)));
    problems.throwIfErrors();
    String simpleName = String.valueOf(path.getFileName()).replaceFirst("\\.java$", "");
    return compiled.keySet().stream()
        .filter(name -> !name.contains("$"))
        .min(Comparator.comparing(name -> !("." + name).endsWith("." + simpleName)))
        .orElseThrow(
            () ->
                new InvalidFileException(
                    path + ": it holds no class. Add one with public static methods."));
  }

  private static JavaFileObject unit(Path path, SourceFile source) {
    return new SimpleJavaFileObject(path.toUri(), JavaFileObject.Kind.SOURCE) {
      @Override
      public CharSequence getCharContent(boolean ignoreEncodingErrors) {
        return source.text();
      }
    };
  }

  private JavaFileManager inMemory(JavaFileManager standard) {
    return new ForwardingJavaFileManager<>(standard) {
      @Override
      public JavaFileObject getJavaFileForOutput(
          JavaFileManager.Location where,
          String name,
          JavaFileObject.Kind kind,
          FileObject sibling) {
        return new SimpleJavaFileObject(URI.create("memory:/class"), kind) {
          @Override
          public OutputStream openOutputStream() {
            return compiled.computeIfAbsent(name, key -> new ByteArrayOutputStream());
          }
        };
      }
    };
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    ByteArrayOutputStream bytes = compiled.get(name);
    return bytes == null
        ? super.findClass(name)
        : defineClass(name, bytes.toByteArray(), 0, bytes.size());
  }
}
