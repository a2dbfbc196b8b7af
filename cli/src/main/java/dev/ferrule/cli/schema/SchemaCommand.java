package dev.ferrule.cli.schema;

import picocli.CommandLine.Command;

/** {@code ferrule schema}. */
@Command(
    name = "schema",
    description = "Checks, tests and plans Modbus schema files, with no device.",
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {CheckCommand.class, TestCommand.class, PlanCommand.class})
public final class SchemaCommand {}
