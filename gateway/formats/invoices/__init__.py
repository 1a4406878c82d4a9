"""Invoices and credit notes as UBL, under the Romanian e-Factura rules."""
