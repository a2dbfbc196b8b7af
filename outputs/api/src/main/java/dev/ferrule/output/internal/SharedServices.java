package dev.ferrule.output.internal;

import dev.ferrule.core.internal.io.Network;
import dev.ferrule.fleet.internal.Fleet;
import dev.ferrule.fleet.internal.WriteService;
import dev.ferrule.history.internal.History;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * What all outputs of a gateway share.
 *
 * @param alarmChanges a history of its own, so that no flood of readings pushes an alarm out. It is
 *     opened when first asked for
 * @param dataFolder nothing if the gateway keeps its data in memory
 */
public record SharedServices(
    Fleet fleet,
    WriteService writes,
    History history,
    Supplier<History> alarmChanges,
    Network network,
    Optional<Path> dataFolder) {}
