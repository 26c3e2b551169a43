"""Writes vectors.json: passwords and credentials in Dify's formats, made without the code under test.

Needs PyCryptodome under its Debian name (apt install python3-pycryptodome):

    /usr/bin/python3 test/integrations/dify-import/make-vectors.py && npx biome format --write test/integrations/dify-import/vectors.json

Every run draws new salts and keys. The keys protect nothing.
"""

import base64
import hashlib
import json
import os
from pathlib import Path

from Cryptodome.Cipher import AES, PKCS1_OAEP
from Cryptodome.PublicKey import RSA

PASSWORDS = {
    "ascii": "correct horse 42",
    "composed accents": "cr\u00e8me br\u00fbl\u00e9e 7",
    "decomposed accents": "cre\u0300me bru\u0302le\u0301e 7",
    "CJK": "春眠不觉晓abc123",
    "emoji and outer spaces": " key 🔑 2024 ",
    "longer than a hash block": "long password 9 " * 10,
}

HYBRID_PLAINTEXTS = {
    "api key": "example-provider-key-0123456789",
    "empty": "",
    "one byte short of a block": "a" * 15,
    "one block": "b" * 16,
    "one byte past a block": "c" * 17,
    "unicode": "密钥 clé 🔑",
    "byte order mark": "\ufeff{}",
    # More than 256 blocks, so the counter has to carry.
    "long": "".join(f"{number:04d} " for number in range(900)),
}

PLAIN_RSA_PLAINTEXTS = {
    "api key": "example-legacy-key",
    "unicode": "旧密钥 🔑",
    "longest that fits": "m" * 214,
}


def b64(data):
    return base64.b64encode(data).decode("ascii")


def password_vector(name, typed):
    salt = os.urandom(16)
    digest = hashlib.pbkdf2_hmac("sha256", typed.encode("utf-8"), salt, 10_000)
    return {"name": name, "typed": typed, "password": b64(digest.hex().encode("ascii")), "salt": b64(salt)}


def plain_rsa(key, data):
    return PKCS1_OAEP.new(key.public_key()).encrypt(data)


def hybrid(key, data):
    aes_key, nonce = os.urandom(16), os.urandom(16)
    body, tag = AES.new(aes_key, AES.MODE_EAX, nonce=nonce).encrypt_and_digest(data)
    return b"".join([b"HYBRID:", plain_rsa(key, aes_key), nonce, tag, body])


def key_vector():
    key = RSA.generate(2048)
    forms = [("hybrid", hybrid, HYBRID_PLAINTEXTS), ("plain RSA", plain_rsa, PLAIN_RSA_PLAINTEXTS)]
    return {
        "privateKey": key.export_key().decode("ascii"),
        "publicKey": key.public_key().export_key().decode("ascii"),
        "ciphertexts": [
            {"name": f"{form}, {name}", "plaintext": text, "ciphertext": b64(encrypt(key, text.encode("utf-8")))}
            for form, encrypt, plaintexts in forms
            for name, text in plaintexts.items()
        ],
        "notText": b64(hybrid(key, b"\xff\xfe\x00")),
    }


vectors = {
    "passwords": [password_vector(name, typed) for name, typed in PASSWORDS.items()],
    "keys": [key_vector(), key_vector()],
}
# Escaped to ASCII, so that no editor can normalise the decomposed accents.
Path(__file__).with_name("vectors.json").write_text(json.dumps(vectors, indent=2) + "\n", encoding="ascii")
