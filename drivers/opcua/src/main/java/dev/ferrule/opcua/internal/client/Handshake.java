package dev.ferrule.opcua.internal.client;

import static java.util.Objects.requireNonNull;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.link.ConversationContext;
import dev.ferrule.opcua.internal.Certificates;
import dev.ferrule.opcua.internal.Credentials;
import java.nio.ByteBuffer;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.eclipse.milo.opcua.sdk.client.identity.SignedIdentityToken;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.SecurityAlgorithm;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.ApplicationType;
import org.eclipse.milo.opcua.stack.core.types.structured.ActivateSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ActivateSessionResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ApplicationDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.CloseSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSessionResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.EndpointDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.GetEndpointsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.GetEndpointsResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.RequestHeader;
import org.eclipse.milo.opcua.stack.core.types.structured.SignatureData;
import org.eclipse.milo.opcua.stack.core.util.Lists;
import org.eclipse.milo.opcua.stack.core.util.NonceUtil;
import org.eclipse.milo.opcua.stack.core.util.SignatureUtil;
import org.jspecify.annotations.Nullable;

/**
 * From an open channel to a session: discovery, login, and the server's limits. The address that an
 * endpoint gives for itself is ignored, since it is often one that only the server knows.
 */
final class Handshake {
  private static final Duration SESSION_TIMEOUT = Duration.ofSeconds(30);
  private static final Duration SHORTEST_SESSION_TIMEOUT = Duration.ofSeconds(1);
  private static final int NONCE_BYTES = 32;

  /** What it takes to activate a session, on this connection or on a later one. */
  record Login(NodeId token, ByteString serverNonce) {}

  /** A session that is ready for use. */
  record Result(NodeId token, Duration timeout, OperationLimits limits) {}

  /** What follows a response. */
  private interface Step<R> {
    void take(R response) throws UaException;
  }

  private final OpcUaProtocol protocol;
  private final OpcUaConversation conversation;
  private final ConversationContext<Reply> context;

  Handshake(
      OpcUaProtocol protocol, OpcUaConversation conversation, ConversationContext<Reply> context) {
    this.protocol = protocol;
    this.conversation = conversation;
    this.context = context;
  }

  static <R> R expect(UaResponseMessageType response, Class<R> type) throws UaException {
    StatusCode status = response.getResponseHeader().getServiceResult();
    if (!status.isGood()) {
      throw new UaException(status);
    } else if (!type.isInstance(response)) {
      throw new UaException(StatusCodes.Bad_UnknownResponse);
    }
    return type.cast(response);
  }

  void start(ClientSecurity.@Nullable Choice choice) {
    if (choice != null) {
      logIn(choice);
      return;
    }
    ask(
        new GetEndpointsRequest(header(NodeId.NULL_VALUE), protocol.url, null, null),
        GetEndpointsResponse.class,
        this::chooseEndpoint);
  }

  /** Off the loop, since choosing reads files and may make a key. */
  private void chooseEndpoint(GetEndpointsResponse response) {
    List<EndpointDescription> offered = Lists.ofNullable(response.getEndpoints());
    CompletableFuture.supplyAsync(() -> protocol.security.choose(offered), context.loop()::offload)
        .whenCompleteAsync(
            (chosen, failure) -> context.schedule(Duration.ZERO, () -> discovered(chosen, failure)),
            context.loop());
  }

  private void discovered(ClientSecurity.@Nullable Choice choice, @Nullable Throwable failure) {
    if (choice == null) {
      Throwable cause = Futures.cause(requireNonNull(failure));
      context.drop(
          new DeviceException(Quality.UNREACHABLE, String.valueOf(cause.getMessage()), cause));
    } else if (choice.own() == null) {
      logIn(choice);
    } else {
      protocol.discovered = choice;
      context.connectAgain();
    }
  }

  /**
   * Logs in, after closing any session that a broken connection left behind. A PLC has only a
   * handful of sessions, which a bad cable would otherwise use up. If the server has restarted, the
   * closing fails, which does no harm.
   */
  private void logIn(ClientSecurity.Choice choice) {
    Login abandoned = protocol.lastLogin;
    protocol.lastLogin = null;
    if (abandoned == null) {
      createSession(choice);
      return;
    }
    try {
      conversation.ask(
          activation(choice, abandoned),
          response -> {
            if (response.getResponseHeader().getServiceResult().isGood()) {
              conversation.ask(
                  new CloseSessionRequest(header(abandoned.token), true),
                  closed -> createSession(choice));
            } else {
              createSession(choice);
            }
          });
    } catch (UaException e) {
      createSession(choice);
    }
  }

  private void createSession(ClientSecurity.Choice choice) {
    Credentials own = choice.own();
    ByteString nonce = NonceUtil.generateNonce(NONCE_BYTES);
    ApplicationDescription client =
        new ApplicationDescription(
            own == null ? "urn:ferrule:client" : own.applicationUri(),
            "urn:ferrule",
            LocalizedText.english("Ferrule"),
            ApplicationType.Client,
            null,
            null,
            null);
    ask(
        new CreateSessionRequest(
            header(NodeId.NULL_VALUE),
            client,
            null,
            protocol.url,
            "Ferrule",
            nonce,
            own == null
                ? ByteString.NULL_VALUE
                : ByteString.of(Certificates.bytes(own.certificate())),
            (double) SESSION_TIMEOUT.toMillis(),
            uint(0)),
        CreateSessionResponse.class,
        created -> {
          if (own != null) {
            SignatureUtil.verify(
                choice.policy().getAsymmetricSignatureAlgorithm(),
                choice.serverChain().get(0),
                challenge(own.certificate(), nonce),
                created.getServerSignature().getSignature().bytesOrEmpty());
          }
          activate(choice, created);
        });
  }

  private void activate(ClientSecurity.Choice choice, CreateSessionResponse created)
      throws UaException {
    NodeId token = created.getAuthenticationToken();
    Duration timeout =
        Duration.ofMillis(
            Math.max(
                SHORTEST_SESSION_TIMEOUT.toMillis(),
                Math.min(
                    SESSION_TIMEOUT.toMillis(), created.getRevisedSessionTimeout().longValue())));
    conversation.ask(
        activation(choice, new Login(token, created.getServerNonce())),
        response -> {
          try {
            ActivateSessionResponse activated = expect(response, ActivateSessionResponse.class);
            protocol.lastLogin = new Login(token, activated.getServerNonce());
            readLimits(token, timeout, new ArrayList<>());
          } catch (UaException e) {
            // A wrong password must not use up the server's sessions either.
            conversation.ask(new CloseSessionRequest(header(token), true), closed -> {});
            conversation.giveUp(e.getStatusCode(), "");
          }
        });
  }

  /**
   * Reads the server's limits one per request, since it is not yet known how many may be read at
   * once.
   */
  private void readLimits(NodeId token, Duration timeout, List<@Nullable Object> known) {
    if (known.size() == OperationLimits.NODES.size()) {
      conversation.established(new Result(token, timeout, OperationLimits.of(known)));
      return;
    }
    conversation.ask(
        Attributes.request(
            header(token), List.of(Attributes.valueOf(OperationLimits.NODES.get(known.size())))),
        response -> {
          List<DataValue> results =
              response instanceof ReadResponse read
                  ? Lists.ofNullable(read.getResults())
                  : List.of();
          known.add(results.isEmpty() ? null : results.get(0).value().value());
          readLimits(token, timeout, known);
        });
  }

  private ActivateSessionRequest activation(ClientSecurity.Choice choice, Login login)
      throws UaException {
    Credentials own = choice.own();
    SignatureData proof = new SignatureData(null, null);
    if (own != null) {
      SecurityAlgorithm algorithm = choice.policy().getAsymmetricSignatureAlgorithm();
      ByteBuffer challenge =
          ByteBuffer.wrap(challenge(choice.serverChain().get(0), login.serverNonce));
      proof =
          new SignatureData(
              algorithm.getUri(),
              ByteString.of(SignatureUtil.sign(algorithm, own.key(), challenge)));
    }
    SignedIdentityToken user;
    try {
      user = protocol.security.identity().getIdentityToken(choice.endpoint(), login.serverNonce);
    } catch (Exception e) {
      throw new UaException(StatusCodes.Bad_SecurityPolicyRejected, e);
    }
    return new ActivateSessionRequest(
        header(login.token),
        proof,
        null,
        new String[] {"en"},
        ExtensionObject.encode(MessageChannel.CONTEXT, user.getToken()),
        user.getSignature());
  }

  /** Each side proves that it has its key by signing the other's certificate and nonce. */
  private static byte[] challenge(X509Certificate certificate, ByteString nonce) {
    byte[] first = Certificates.bytes(certificate);
    return ByteBuffer.allocate(first.length + nonce.length())
        .put(first)
        .put(nonce.bytesOrEmpty())
        .array();
  }

  private <R> void ask(UaRequestMessageType request, Class<R> type, Step<R> next) {
    conversation.ask(
        request,
        response -> {
          try {
            next.take(expect(response, type));
          } catch (UaException e) {
            conversation.giveUp(e.getStatusCode(), "");
          }
        });
  }

  private RequestHeader header(NodeId token) {
    return conversation.header(token, protocol.timeout);
  }
}
