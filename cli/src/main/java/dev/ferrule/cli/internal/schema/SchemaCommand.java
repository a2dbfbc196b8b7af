package dev.ferrule.cli.internal.schema;

import picocli.CommandLine.Command;

/** {@code ferrule schema}. */
@Command(
    name = "schema",
    description = "Makes, checks and tests Modbus schema files.",
    footer = {"", "Example:", "  ferrule schema check meter.yaml"},
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {
      CheckCommand.class,
      TestCommand.class,
      PlanCommand.class,
      ImportCommand.class,
      RecordCommand.class,
      GenerateCommand.class
    })
public final class SchemaCommand {}
