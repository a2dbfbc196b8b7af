package dev.ferrule.opcua.internal.client;

import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;

/** A response whose service succeeded, and the session that it came on. */
record Reply(OpcUaConversation session, UaResponseMessageType message) {}
