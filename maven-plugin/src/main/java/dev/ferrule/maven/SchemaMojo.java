package dev.ferrule.maven;

import dev.ferrule.codegen.internal.GeneratedFiles;
import dev.ferrule.codegen.internal.schema.SchemaGenerator;
import dev.ferrule.text.InvalidFileException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;

/** Generates a typed class for each Modbus schema in a folder. */
@Mojo(name = "schema", defaultPhase = LifecyclePhase.GENERATE_SOURCES, threadSafe = true)
@SuppressWarnings("NullAway.Init") // Maven sets the fields
public final class SchemaMojo extends AbstractMojo {
  /** The package of the generated classes. */
  @Parameter(required = true)
  private String packageName;

  /** The folder that holds the {@code .yaml} files. */
  @Parameter(defaultValue = "${project.basedir}/src/main/schemas")
  private File sourceDirectory;

  @Parameter(defaultValue = "${project}", readonly = true)
  private MavenProject project;

  @Parameter(defaultValue = "${mojoExecution.executionId}", readonly = true)
  private String executionId;

  @Override
  public void execute() throws MojoExecutionException, MojoFailureException {
    Path target =
        Path.of(project.getBuild().getDirectory(), "generated-sources", "schema-" + executionId);
    try {
      Map<String, String> sources = generate();
      int written = OwnFolder.mirror(new GeneratedFiles(sources), target);
      getLog().info("Generated " + sources.size() + " classes, of which " + written + " changed");
    } catch (InvalidFileException | IllegalArgumentException e) {
      throw new MojoFailureException("\n" + e.getMessage());
    } catch (IOException e) {
      throw new MojoExecutionException("Cannot write under " + target + ": " + e.getMessage(), e);
    }
    project.addCompileSourceRoot(target.toString());
  }

  private Map<String, String> generate() {
    Map<String, String> sources = new TreeMap<>();
    for (File file : schemas()) {
      SchemaGenerator.generate(file.toPath(), packageName)
          .sources()
          .forEach(
              (path, text) -> {
                if (sources.put(path, text) != null) {
                  throw new InvalidFileException(
                      file + ": another schema also gives " + path + ". Rename one.");
                }
              });
    }
    return sources;
  }

  private List<File> schemas() {
    File[] files = sourceDirectory.listFiles((folder, name) -> name.matches("(?i)[^.].*\\.ya?ml"));
    if (files == null || files.length == 0) {
      throw new InvalidFileException(
          sourceDirectory + ": there is no .yaml file here. Add a schema, or set sourceDirectory.");
    }
    return Stream.of(files).sorted().toList();
  }
}
