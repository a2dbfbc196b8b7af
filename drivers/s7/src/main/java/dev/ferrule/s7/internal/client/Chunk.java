package dev.ferrule.s7.internal.client;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.s7.internal.ErrorCodes;
import dev.ferrule.s7.internal.Extent;
import dev.ferrule.s7.internal.Pdus;
import dev.ferrule.s7.internal.frames.DataItem;
import dev.ferrule.s7.internal.frames.ReturnCode;
import java.util.List;

/** One item of a read: the bytes to ask for, and the pieces of variables in them, by address. */
record Chunk(Extent extent, List<Piece> pieces) {
  /**
   * A variable, or as much of it as one item can hold.
   *
   * @param variable its position among those to be read
   */
  record Piece(int variable, Extent extent) {}

  static Chunk covering(List<Piece> pieces) {
    Extent first = pieces.get(0).extent();
    int end = pieces.stream().mapToInt(piece -> piece.extent().end()).max().orElseThrow();
    return new Chunk(new Extent(first.region(), first.start(), end - first.start()), pieces);
  }

  /** Whether some piece might be readable although the whole is not. */
  boolean isMerged() {
    return pieces.stream().anyMatch(piece -> !piece.extent().equals(extent));
  }

  List<Chunk> halves() {
    int middle = pieces.size() / 2;
    return List.of(
        covering(pieces.subList(0, middle)), covering(pieces.subList(middle, pieces.size())));
  }

  /**
   * The bytes of an item that answers a read of {@code extent}.
   *
   * @throws DeviceException if it is a refusal, or has another length
   */
  static byte[] bytesIn(DataItem item, Extent extent) {
    if (!item.code().equals(ReturnCode.SUCCESS)) {
      throw ErrorCodes.ofItem(item.code(), extent);
    } else if (extent.region().area().hasStatus() && Pdus.holdsBytes(item, extent.wireLength())) {
      int width = extent.region().area().element().width();
      byte[] cells = item.data();
      byte[] values = new byte[extent.length()];
      for (int i = 0; i < values.length / 2; i++) {
        System.arraycopy(cells, (i + 1) * width - 2, values, 2 * i, 2);
      }
      return values;
    } else if (!Pdus.holdsBytes(item, extent.length())) {
      throw new DeviceException(
          Quality.INVALID,
          "The PLC's data for "
              + extent
              + " has the wrong length or kind. Look at it with --trace.");
    }
    return item.data();
  }
}
