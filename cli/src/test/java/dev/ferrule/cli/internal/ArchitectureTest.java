package dev.ferrule.cli.internal;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final String ROOT = "dev.ferrule.";
  private static final Set<String> DRIVERS = Set.of("modbus", "s7", "df1", "thingset", "msr");

  private static final Set<String> OTHER_API =
      Set.of("core", "core.spi", "mspec", "text", "wire", "wire.codec");

  /** What each module may use. The command line may use all. */
  private static final Map<String, Set<String>> USES =
      Map.ofEntries(
          Map.entry("text", Set.of()),
          Map.entry("wire", Set.of()),
          Map.entry("mspec", Set.of("text", "wire")),
          Map.entry("core", Set.of("text", "wire")),
          Map.entry("tables", Set.of("text", "core")),
          Map.entry("schema", Set.of("text", "core")),
          Map.entry("importer", Set.of("text", "core", "tables", "schema")),
          Map.entry("codegen", Set.of("text", "wire", "mspec", "core", "schema")),
          Map.entry("fleet", Set.of("text", "core", "schema")),
          Map.entry("history", Set.of("text", "core")),
          Map.entry("output", Set.of("text", "core", "fleet", "history")),
          Map.entry("broker", Set.of("text", "core", "fleet", "output")),
          Map.entry("mqtt", Set.of("text", "core", "fleet", "history", "output", "broker")),
          Map.entry("sparkplug", Set.of("text", "core", "fleet", "history", "output", "broker")),
          Map.entry("influx", Set.of("text", "core", "fleet", "history", "output")),
          Map.entry("proxy", Set.of("text", "core", "fleet", "output", "modbus")),
          Map.entry("opcuaserver", Set.of("text", "core", "fleet", "history", "output", "opcua")),
          Map.entry("webhook", Set.of("text", "core", "fleet", "history", "output")),
          Map.entry(
              "gateway", Set.of("text", "wire", "mspec", "core", "fleet", "history", "output")),
          Map.entry("modbus", Set.of("text", "wire", "core", "schema")),
          Map.entry("s7", Set.of("text", "wire", "core", "tables")),
          Map.entry("df1", Set.of("text", "wire", "core", "tables")),
          Map.entry("opcua", Set.of("text", "core")),
          Map.entry("thingset", Set.of("text", "core")),
          Map.entry("msr", Set.of("text", "core")));

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(location -> !location.contains("testkit"))
          .importPackages("dev.ferrule");

  @Test
  void modulesUseOnlyThoseAboveThem() {
    for (JavaClass type : CLASSES) {
      String module = moduleOf(type);
      if (!module.equals("cli")) {
        assertThat(USES).containsKey(module);
        assertThat(
                type.getDirectDependenciesFromSelf().stream()
                    .map(use -> use.getTargetClass().getBaseComponentType()))
            .filteredOn(
                target -> target.getName().startsWith(ROOT) && !moduleOf(target).equals(module))
            .as("what %s uses", type.getName())
            .allMatch(target -> USES.get(module).contains(moduleOf(target)));
      }
    }
  }

  @Test
  void onlyCoreTouchesSocketsAndSerialPorts() {
    noClasses()
        .that()
        .resideOutsideOfPackages("dev.ferrule.core.internal.io", "dev.ferrule.opcua..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.netty..", "com.fazecast..")
        .check(CLASSES);
    // Milo's codec works on Netty's buffers, and its server has its own sockets.
    noClasses()
        .that()
        .resideInAPackage("dev.ferrule.opcua.internal.client")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.netty.channel..", "io.netty.bootstrap..")
        .check(CLASSES);
  }

  @Test
  void linksAndClientsDoNotReadTheWallClock() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "..core.internal.link..",
            "..core.internal.device..",
            "..internal.client..",
            "dev.ferrule.fleet..",
            "dev.ferrule.history..",
            "dev.ferrule.output..",
            "dev.ferrule.gateway..",
            "dev.ferrule.schema..")
        .should()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .callMethod(Instant.class, "now")
        .check(CLASSES);
  }

  @Test
  void theUserApiShowsNoInternalOrForeignType() {
    List<JavaCodeUnit> api =
        CLASSES.stream()
            .filter(ArchitectureTest::isUserApi)
            .flatMap(type -> type.getCodeUnits().stream())
            .filter(unit -> unit.getModifiers().contains(JavaModifier.PUBLIC))
            .toList();
    assertThat(api)
        .isNotEmpty()
        .allSatisfy(
            unit ->
                assertThat(unit.getAllInvolvedRawTypes())
                    .as(unit.getFullName())
                    .allMatch(
                        type ->
                            type.isPrimitive()
                                || type.getName().startsWith("java")
                                || isUserApi(type)));
  }

  @Test
  void whatIsPublicIsApiOrInternal() {
    assertThat(CLASSES.stream().filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC)))
        .isNotEmpty()
        .allMatch(type -> isUserApi(type) || type.getPackageName().contains(".internal"));
  }

  @Test
  void everyWrittenPackageIsNullMarked() {
    assertThat(CLASSES.stream().map(JavaClass::getPackage).distinct())
        .filteredOn(
            pack ->
                !pack.getName().endsWith(".frames") && !pack.getName().startsWith(ROOT + "wire"))
        .isNotEmpty()
        .allMatch(pack -> pack.isAnnotatedWith(NullMarked.class));
  }

  private static boolean isUserApi(JavaClass type) {
    String name = type.getPackageName().replace(ROOT, "");
    return (OTHER_API.contains(name) || DRIVERS.contains(name))
        && type.getModifiers().contains(JavaModifier.PUBLIC);
  }

  private static String moduleOf(JavaClass type) {
    return type.getName().startsWith(ROOT)
        ? type.getName().substring(ROOT.length()).split("\\.", 2)[0]
        : "";
  }
}
