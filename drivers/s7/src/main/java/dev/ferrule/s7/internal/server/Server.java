package dev.ferrule.s7.internal.server;

import dev.ferrule.core.Simulator;
import dev.ferrule.core.internal.io.Connection;
import dev.ferrule.core.internal.io.Inbox;
import dev.ferrule.core.internal.io.Listener;
import dev.ferrule.core.internal.io.Network;
import dev.ferrule.core.internal.io.Receiver;
import dev.ferrule.core.internal.io.Trace;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.core.internal.spi.LinkOptions;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.s7.internal.ErrorCodes;
import dev.ferrule.s7.internal.IsoStream;
import dev.ferrule.s7.internal.Pdus;
import dev.ferrule.s7.internal.S7Driver;
import dev.ferrule.s7.internal.Service;
import dev.ferrule.s7.internal.Tsaps;
import dev.ferrule.s7.internal.frames.Ack;
import dev.ferrule.s7.internal.frames.AckData;
import dev.ferrule.s7.internal.frames.ConnectConfirm;
import dev.ferrule.s7.internal.frames.ConnectOption;
import dev.ferrule.s7.internal.frames.ConnectRequest;
import dev.ferrule.s7.internal.frames.ConnectTerms;
import dev.ferrule.s7.internal.frames.CotpHeader;
import dev.ferrule.s7.internal.frames.DisconnectRequest;
import dev.ferrule.s7.internal.frames.Job;
import dev.ferrule.s7.internal.frames.OptionCode;
import dev.ferrule.s7.internal.frames.ReadReply;
import dev.ferrule.s7.internal.frames.ReadRequest;
import dev.ferrule.s7.internal.frames.S7Message;
import dev.ferrule.s7.internal.frames.SetupCommunication;
import dev.ferrule.s7.internal.frames.UserData;
import dev.ferrule.s7.internal.frames.WriteReply;
import dev.ferrule.s7.internal.frames.WriteRequest;
import dev.ferrule.s7.internal.frames.WriteValues;
import dev.ferrule.wire.DecodeException;
import java.util.ArrayList;
import java.util.List;

/** One client's connection to a simulated CPU. What breaks the protocol ends the connection. */
public final class Server implements Receiver, IsoStream.Handler {
  static final int MAX_CLIENTS = 256;

  private static final int OUR_REFERENCE = 3;
  private static final int ADDRESS_UNKNOWN = 3;

  private final Connection connection;
  private final Cpu cpu;
  private final List<ConnectOption> requiredTsaps;
  private final IsoStream stream;
  private final Variables variables;
  private final SystemServices services;
  private boolean connected;
  private boolean ended;

  /** Zero until the setup. */
  private int pduSize;

  private Server(Connection connection, Cpu cpu, List<ConnectOption> requiredTsaps, Trace trace) {
    this.connection = connection;
    this.cpu = cpu;
    this.requiredTsaps = requiredTsaps;
    this.stream = new IsoStream(connection::write, () -> trace);
    this.variables = new Variables(cpu.memory());
    this.services = new SystemServices(cpu, connection.loop());
  }

  /** It answers at any rack and slot. If the URI gives TSAPs, clients must use exactly those. */
  public static Simulator start(Setup setup, Cpu described) {
    DeviceUri uri = setup.uri();
    Cpu cpu = described.limitedBy(uri);
    Tsaps tsaps = Tsaps.in(uri);
    List<ConnectOption> required = new ArrayList<>();
    uri.text("local-tsap")
        .ifPresent(given -> required.add(Tsaps.option(OptionCode.CALLING_TSAP, tsaps.local())));
    uri.text("remote-tsap")
        .ifPresent(given -> required.add(Tsaps.option(OptionCode.CALLED_TSAP, tsaps.remote())));
    Network network = setup.network();
    Listener listener =
        network.listen(
            LinkOptions.tcp(uri, S7Driver.PORT),
            network.nextLoop(),
            MAX_CLIENTS,
            connection -> new Server(connection, cpu, required, setup.trace()));
    return setup.simulator(listener.endpoint(), listener::close);
  }

  @Override
  public void received(Inbox inbox) {
    while (!ended && stream.next(inbox, this)) {
      // Each frame comes back through the handler's methods.
    }
  }

  @Override
  public boolean isWithinMessage(Inbox inbox) {
    return stream.isMidMessage();
  }

  @Override
  public void control(CotpHeader header) {
    if (connected || !(header instanceof ConnectRequest request)) {
      end();
      return;
    }
    ConnectTerms terms = request.terms();
    if (!terms.options().containsAll(requiredTsaps)) {
      stream.send(
          new DisconnectRequest(terms.source(), OUR_REFERENCE, ADDRESS_UNKNOWN, new byte[0]));
      end();
      return;
    }
    List<ConnectOption> options = new ArrayList<>();
    options.add(new ConnectOption(OptionCode.TPDU_SIZE, new byte[] {(byte) stream.agree(terms)}));
    for (OptionCode echoed : List.of(OptionCode.CALLING_TSAP, OptionCode.CALLED_TSAP)) {
      terms.options().stream()
          .filter(option -> option.code().equals(echoed))
          .findFirst()
          .ifPresent(options::add);
    }
    connected = true;
    stream.send(new ConnectConfirm(new ConnectTerms(terms.source(), OUR_REFERENCE, 0, options)));
  }

  @Override
  public void message(byte[] bytes) {
    S7Message request;
    try {
      request = IsoStream.parse(bytes);
    } catch (DecodeException e) {
      end();
      return;
    }
    if (connected
        && request instanceof Job job
        && job.parameter() instanceof SetupCommunication asked) {
      stream.send(setUp(job, asked));
    } else if (pduSize == 0) {
      end();
    } else if (bytes.length > pduSize) {
      stream.send(refusal(request, ErrorCodes.TOO_LARGE));
    } else if (request instanceof UserData data
        && data.parameter().direction() == Service.REQUEST) {
      stream.send(services.answer(data, pduSize));
    } else if (request instanceof Job job) {
      stream.send(cpu.putGet() ? run(job) : refusal(job, ErrorCodes.NOT_AVAILABLE));
    } else {
      end();
    }
  }

  @Override
  public void broken(String what) {
    end();
  }

  private S7Message setUp(Job job, SetupCommunication asked) {
    if (asked.pduSize() < Pdus.MIN_SIZE) {
      return refusal(job, ErrorCodes.TOO_LARGE);
    }
    pduSize = Math.min(asked.pduSize(), cpu.pduSize());
    return new AckData(
        job.reference(),
        0,
        new SetupCommunication(grant(asked.callingJobs()), grant(asked.calledJobs()), pduSize),
        null);
  }

  private int grant(int jobs) {
    return Math.max(1, Math.min(jobs, cpu.jobs()));
  }

  private S7Message run(Job job) {
    if (job.parameter() instanceof ReadRequest read) {
      return read.items().isEmpty() || Variables.overflows(read, pduSize)
          ? refusal(job, ErrorCodes.TOO_LARGE)
          : new AckData(
              job.reference(), 0, new ReadReply(read.items().size()), variables.read(read.items()));
    } else if (job.parameter() instanceof WriteRequest write) {
      return job.data() instanceof WriteValues values
              && values.items().size() == write.items().size()
          ? new AckData(
              job.reference(),
              0,
              new WriteReply(write.items().size()),
              variables.write(write.items(), values.items()))
          : refusal(job, ErrorCodes.TOO_LARGE);
    }
    return refusal(job, ErrorCodes.NOT_AVAILABLE);
  }

  private static Ack refusal(S7Message request, int error) {
    return new Ack(request.reference(), error, new byte[0], new byte[0]);
  }

  private void end() {
    ended = true;
    connection.close();
  }
}
