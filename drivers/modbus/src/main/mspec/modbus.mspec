// Modbus, after the application protocol 1.1b3 and the serial line guide 1.02.
// Nothing on the wire tells a request from a reply, so every root type takes `reply`.

/* A message on TCP or TLS. */
[type TcpFrame(bit reply)
    // Chosen by the client, and copied into the reply.
    [simple   uint 16 transactionId]
    [const    uint 16 protocolId 0]
    [implicit uint 16 length 'pdu.lengthInBytes + 1']
    [validation 'length >= 2 && length <= 254' "the length must be from 2 to 254"]
    [simple   uint 8  unit]
    [simple   Pdu('reply') pdu sizeInBytes='length - 1']
]

/* A message on a serial line. It has no length, so the input must be one frame. */
[type RtuFrame(bit reply)
    // 1 to 247, or 0 for a broadcast.
    [simple   uint 8  unit]
    [simple   Pdu('reply') pdu sizeInBytes='remainingBytes - 2']
    [checksum uint 16 crc 'CHECKSUM("CRC-16/MODBUS")' byteOrder='LITTLE_ENDIAN']
]

/* A function and its data, 253 bytes at most. Addresses count from 0. Registers are big-endian
   words; bits are packed from the lowest bit of the first byte. */
[discriminatedType Pdu(bit reply)
    [discriminator bit    failed]
    [discriminator uint 7 function]
    // Coils, discrete inputs, holding registers and input registers are all read alike.
    [virtual       bit    reads 'function >= 1 && function <= 4']
    [typeSwitch failed, reads, function, reply
        /* The refusal of any function. */
        ['true' ExceptionReply
            [simple uint 8 code]
        ]
        /* Functions 1 to 4. */
        ['false', 'true', *, 'false' ReadRequest
            [simple uint 16 address]
            // 1 to 2,000 bits, or 1 to 125 registers.
            [simple uint 16 count]
        ]
        ['false', 'true', *, 'true' ReadReply
            [implicit uint 8 byteCount 'COUNT(data)']
            [array    byte   data count 'byteCount']
        ]
        /* A request, and its reply. */
        ['false', *, '5' WriteCoil
            [simple uint 16 address]
            // 0xFF00 sets it, and 0 clears it.
            [simple uint 16 value]
        ]
        /* A request, and its reply. */
        ['false', *, '6' WriteRegister
            [simple uint 16 address]
            [simple uint 16 value]
        ]
        ['false', *, '15', 'false' WriteCoilsRequest
            [simple   uint 16 address]
            // 1 to 1,968.
            [simple   uint 16 count]
            [implicit uint 8  byteCount 'COUNT(data)']
            [array    byte    data count 'byteCount']
        ]
        ['false', *, '15', 'true' WriteCoilsReply
            [simple uint 16 address]
            [simple uint 16 count]
        ]
        ['false', *, '16', 'false' WriteRegistersRequest
            [simple   uint 16 address]
            // 1 to 123.
            [simple   uint 16 count]
            [implicit uint 8  byteCount 'COUNT(data)']
            [array    byte    data count 'byteCount']
        ]
        ['false', *, '16', 'true' WriteRegistersReply
            [simple uint 16 address]
            [simple uint 16 count]
        ]
        /* A request, and its reply. Bits clear in the AND mask are taken from the OR mask. */
        ['false', *, '22' MaskWrite
            [simple uint 16 address]
            [simple uint 16 andMask]
            [simple uint 16 orMask]
        ]
        /* The write happens before the read. */
        ['false', *, '23', 'false' ReadWriteRequest
            [simple   uint 16 readAddress]
            // 1 to 125.
            [simple   uint 16 readCount]
            [simple   uint 16 writeAddress]
            // 1 to 121.
            [simple   uint 16 writeCount]
            [implicit uint 8  byteCount 'COUNT(data)']
            [array    byte    data count 'byteCount']
        ]
        ['false', *, '23', 'true' ReadWriteReply
            [implicit uint 8 byteCount 'COUNT(data)']
            [array    byte   data count 'byteCount']
        ]
        ['false', *, '43', 'false' IdentifyRequest
            [const  uint 8 subfunction 14]
            // 1 basic, 2 regular, 3 extended, 4 one object.
            [simple uint 8 access]
            [simple uint 8 objectId]
        ]
        ['false', *, '43', 'true' IdentifyReply
            [const    uint 8 subfunction 14]
            [simple   uint 8 access]
            // The highest access level, plus 0x80 if single objects are served.
            [simple   uint 8 conformity]
            // 0xFF if the client should ask again from the next id.
            [simple   uint 8 more]
            [simple   uint 8 nextId]
            [implicit uint 8 objectCount 'COUNT(objects)']
            [array    IdentityObject objects count 'objectCount']
        ]
        /* Any other function, such as a vendor's, with its bytes. */
        ['false' OtherPdu
            [array byte data count 'remainingBytes']
        ]
    ]
]

/* One item of a device's identification. */
[type IdentityObject
    // 0 vendor, 1 product code, 2 revision; up to 127 standard, above that the vendor's.
    [simple   uint 8 id]
    [implicit uint 8 length 'COUNT(value)']
    [array    byte   value count 'length']
]
