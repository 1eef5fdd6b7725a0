"""The link to a live class: where the class is, and the secret that lets a student in."""

from __future__ import annotations

import re
import secrets
from dataclasses import dataclass
from ipaddress import ip_address
from typing import Any
from urllib.parse import urlsplit

import ifaddr
import segno

from circuits.support.errors import InputError, quote

_LETTERS = "abcdefghjkmnpqrstuvwxyz23456789"  # none that is mistaken for another on a projector
_SECRET_LENGTH = 16  # 79 bits
_VIRTUAL = re.compile(r"docker|br-|bridge|v(eth|irbr|mnet|box)|u?tun|tap|wg|.*virtual", re.IGNORECASE)
_URL = re.compile(r"https?://([a-z0-9._-]+|\[[0-9a-f:]+\])(:[0-9]{1,5})?(/[!$-.0-9:;=@-~/]*)?", re.IGNORECASE)


@dataclass(frozen=True)
class Invitation:
    """
    >>> Invitation.to("127.0.0.1", 8421, "https://hub.example/polar").link[:26]
    'https://hub.example/polar/'
    """

    places: tuple[str, ...]  # the URLs at which students may find the server, the likeliest first
    hosts: frozenset[str]  # what a Host header may name
    secret: str

    @classmethod
    def to(cls, host: str, port: int, public_url: str | None = None) -> Invitation:
        """A new secret for a server that listens at `host` and `port`."""
        address = ip_address(host)
        names = _own_addresses(address.version) if address.is_unspecified else [str(address)]
        names = [_bracketed(name) for name in names]
        places = [f"http://{name}:{port}/" for name in names]
        if public_url is not None:
            places = [_place(public_url)]
            names.append(_bracketed(urlsplit(public_url).hostname or ""))
        if not places:
            raise InputError("this machine is on no network; join one, or give its address as --public-url")
        secret = "".join(secrets.choice(_LETTERS) for _ in range(_SECRET_LENGTH))
        return cls(tuple(places), frozenset(names), secret)

    @property
    def links(self) -> list[str]:
        return [f"{place}{self.secret}/" for place in self.places]

    @property
    def link(self) -> str:
        return self.links[0]

    def shown(self) -> dict[str, Any]:
        """The link and its QR code, as static/panels/invitation.js takes them."""
        return {
            "link": self.link,
            "picture": segno.make_qr(self.link).svg_data_uri(light="#fff", omitsize=True),
        }


def _place(url: str) -> str:
    match = _URL.fullmatch(url)
    try:
        if match and len(url) <= 500 and urlsplit(url).port != 0:
            return url.rstrip("/") + "/"
    except ValueError:  # a port or an IPv6 address that is none
        pass
    raise InputError(
        "--public-url must be what students type, such as http://192.0.2.7:8421 or "
        f"https://hub.example/polar/, with no ? or #; got {quote(url)}"
    )


def _bracketed(name: str) -> str:
    return f"[{name}]" if ":" in name else name


def _own_addresses(version: int) -> list[str]:
    """Read from the interfaces, with those of containers and tunnels last. Nothing is sent."""
    adapters = sorted(ifaddr.get_adapters(), key=lambda adapter: bool(_VIRTUAL.match(adapter.nice_name)))
    found = [
        ip_address(ip.ip if isinstance(ip.ip, str) else ip.ip[0]) for each in adapters for ip in each.ips
    ]
    return [str(ip) for ip in found if ip.version == version and not (ip.is_loopback or ip.is_link_local)]
