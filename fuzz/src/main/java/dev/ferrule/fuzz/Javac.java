package dev.ferrule.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ferrule.codegen.internal.GeneratedFiles;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.io.StringWriter;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;

/** Compiles generated Java in memory, and loads it. */
final class Javac extends ClassLoader {
  private static final JavaCompiler COMPILER = ToolProvider.getSystemJavaCompiler();
  private static final JavaFileManager CLASS_PATH =
      COMPILER.getStandardFileManager(null, null, UTF_8);
  private static final List<String> OPTIONS = List.of("-proc:none");

  private final Map<String, ByteArrayOutputStream> classes = new HashMap<>();

  Javac(GeneratedFiles files) {
    super(Javac.class.getClassLoader());
    List<JavaFileObject> sources = new ArrayList<>();
    files.sources().forEach((path, text) -> sources.add(source(path, text)));
    StringWriter log = new StringWriter();
    if (!sources.isEmpty()
        && !COMPILER.getTask(log, new Output(), null, OPTIONS, null, sources).call()) {
      throw new AssertionError("Generated Java does not compile: " + log);
    }
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    ByteArrayOutputStream code = classes.get(name);
    if (code == null) {
      throw new ClassNotFoundException(name);
    }
    return defineClass(name, code.toByteArray(), 0, code.size());
  }

  private static JavaFileObject source(String path, String text) {
    return new SimpleJavaFileObject(URI.create("memory:///" + path), JavaFileObject.Kind.SOURCE) {
      @Override
      public CharSequence getCharContent(boolean ignoreErrors) {
        return text;
      }
    };
  }

  private final class Output extends ForwardingJavaFileManager<JavaFileManager> {
    Output() {
      super(CLASS_PATH);
    }

    @Override
    public JavaFileObject getJavaFileForOutput(
        Location location, String name, JavaFileObject.Kind kind, FileObject source) {
      return new SimpleJavaFileObject(URI.create("memory:///" + name), kind) {
        @Override
        public OutputStream openOutputStream() {
          return classes.computeIfAbsent(name, unused -> new ByteArrayOutputStream());
        }
      };
    }
  }
}
