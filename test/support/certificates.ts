import { generateKeyPairSync, sign } from "node:crypto";

// Just enough DER for an X.509 certificate, so that the tests need no openssl and store no key.
const der = (tag, ...parts) => {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const { length } = body;
  const size =
    length < 128 ? [length] : length < 256 ? [0x81, length] : [0x82, length >> 8, length & 255];
  return Buffer.concat([Buffer.of(tag, ...size), body]);
};
const sequence = (...parts) => der(0x30, ...parts);
const oid = (hex) => der(6, Buffer.from(hex, "hex"));
const nameOf = (text) => sequence(der(0x31, sequence(oid("550403"), der(12, text))));
const ECDSA_SHA256 = sequence(oid("2a8648ce3d040302"));
const IS_AUTHORITY = sequence(oid("551d13"), der(4, sequence(der(1, [255]))));
const FOR_LOOPBACK = sequence(
  oid("551d11"),
  der(4, sequence(der(0x82, "localhost"), der(0x87, [127, 0, 0, 1]))),
);

/** A self-signed certificate for localhost, which is also its own authority. */
export function certificate(name) {
  const { publicKey, privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const body = sequence(
    der(0xa0, der(2, [2])),
    der(2, [1]),
    ECDSA_SHA256,
    nameOf(name),
    sequence(der(0x17, "200101000000Z"), der(0x18, "99991231235959Z")),
    nameOf(name),
    publicKey.export({ type: "spki", format: "der" }),
    der(0xa3, sequence(IS_AUTHORITY, FOR_LOOPBACK)),
  );
  const signed = sequence(body, ECDSA_SHA256, der(3, [0], sign("sha256", body, privateKey)));
  const lines = signed
    .toString("base64")
    .match(/.{1,64}/g)
    .join("\n");
  return {
    cert: `-----BEGIN CERTIFICATE-----\n${lines}\n-----END CERTIFICATE-----\n`,
    key: privateKey.export({ type: "pkcs8", format: "pem" }),
  };
}
